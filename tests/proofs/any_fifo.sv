// The FIFO is proven apart. Here it is any block with its ports, which asserts what that proof
// assumes.
reg room = 0;
reg [2:0] credit = 0;
wire [2:0] may_write = room ? 3'd4 : credit;
always @($global_clock) if (fifo_write_clk) {room, credit} <= {$anyseq(1), may_write - fifo_writes};
always @* assert (!fifo_writes || may_write != 0);
assign fifo_has_room = room;
