// A stand-in for the ECP5's block RAM, for simulation alone, as far as `--ram ecp5` uses it: port A
// writes, and port B reads through its output register. After Lattice FPGA-TN-02204.
// SPDX-License-Identifier: MIT OR Apache-2.0
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
module DP16KD #(
    parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_B = "OUTREG", RESETMODE = "SYNC"
) (
    input wire CLKA, CEA, OCEA, WEA, RSTA, CSA0, CSA1, CSA2,
    input wire CLKB, CEB, OCEB, WEB, RSTB, CSB0, CSB1, CSB2,
    input wire ADA0, ADA1, ADA2, ADA3, ADA4, ADA5, ADA6, ADA7, ADA8, ADA9, ADA10, ADA11, ADA12,
    input wire ADB0, ADB1, ADB2, ADB3, ADB4, ADB5, ADB6, ADB7, ADB8, ADB9, ADB10, ADB11, ADB12,
    input wire ADA13, DIA0, DIA1, DIA2, DIA3, DIA4, DIA5, DIA6, DIA7, DIA8,
    input wire DIA9, DIA10, DIA11, DIA12, DIA13, DIA14, DIA15, DIA16, DIA17,
    input wire ADB13, DIB0, DIB1, DIB2, DIB3, DIB4, DIB5, DIB6, DIB7, DIB8,
    input wire DIB9, DIB10, DIB11, DIB12, DIB13, DIB14, DIB15, DIB16, DIB17,
    output wire DOA0, DOA1, DOA2, DOA3, DOA4, DOA5, DOA6, DOA7, DOA8,
    output wire DOA9, DOA10, DOA11, DOA12, DOA13, DOA14, DOA15, DOA16, DOA17,
    output wire DOB0, DOB1, DOB2, DOB3, DOB4, DOB5, DOB6, DOB7, DOB8,
    output wire DOB9, DOB10, DOB11, DOB12, DOB13, DOB14, DOB15, DOB16, DOB17
);
    localparam LOW = DATA_WIDTH_A == 18 ? 4 : DATA_WIDTH_A == 9 ? 3 : 2;
    localparam [17:0] USED = ~(18'h3FFFF << DATA_WIDTH_A);
    wire [13:0] write_at =
        {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0};
    wire [13:0] read_at =
        {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0};
    wire [17:0] data = {DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9,
        DIA8, DIA7, DIA6, DIA5, DIA4, DIA3, DIA2, DIA1, DIA0};
    // At 18 bits, the lowest bits of the address enable the halves of a word.
    wire [17:0] mask = DATA_WIDTH_A == 18 ? {{9{ADA1}}, {9{ADA0}}} : USED;
    reg [17:0] cells [0:(1 << 14 - LOW) - 1];
    reg [17:0] fetched = 0, registered = 0;

    always @(posedge CLKA) if (CEA && WEA && !RSTA && {CSA2, CSA1, CSA0} == 0)
        cells[write_at[13:LOW]] <= data & mask | cells[write_at[13:LOW]] & ~mask;
    always @(posedge CLKB) begin
        if (CEB && !WEB && {CSB2, CSB1, CSB0} == 0) fetched <= cells[read_at[13:LOW]] & USED;
        if (OCEB) registered <= fetched;
        if (RSTB) {fetched, registered} <= 0;
    end
    assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5,
        DOB4, DOB3, DOB2, DOB1, DOB0} = REGMODE_B == "OUTREG" ? registered : fetched;
    assign {DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5,
        DOA4, DOA3, DOA2, DOA1, DOA0} = 0;
endmodule
/* verilator lint_on UNUSED */
/* verilator lint_on DECLFILENAME */
