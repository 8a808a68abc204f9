// The ECP5's memory of LUTs (Lattice FPGA-TN-02204). Only a synthesized netlist has it.
module TRELLIS_DPR16X4 #(parameter INITVAL = 0, WCKMUX = "WCK", WREMUX = "WRE") (
    input WCK, WRE, input [3:0] WAD, DI, RAD, output [3:0] DO
);
    initial if (WCKMUX != "WCK" || WREMUX != "WRE") $fatal(1, "%m: no such stand-in");
    reg [3:0] cells[16];
    always @(posedge WCK) if (WRE) cells[WAD] <= DI;
    assign DO = cells[RAD];
endmodule
