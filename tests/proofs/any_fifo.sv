// The FIFO is proven apart. Here it is any block with its ports, which asserts what that proof
// assumes.
module core__fifo (
    input write_clk, write_rst, writes, read_clk, read_rst, reads, input [26:0] from,
    output has_room, has_word, output [26:0] to
);
    reg room = 0;
    reg [2:0] credit = 0;
    wire [2:0] may_write = room ? 3'd4 : credit;
    always @($global_clock) if (write_clk) {room, credit} <= {$anyseq(1), may_write - writes};
    always @* assert (!writes || may_write != 0);
    assign has_room = room;
endmodule
