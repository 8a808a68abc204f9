// The scrambler sends what the one-bit circuit of BT.1120 section 4.2.3 sends, from reset on.
module proof (input rst, input ce, input [`WIDTH-1:0] words);
    wire [`WIDTH-1:0] line_data;
    core parallel (.clk(1'b1), .rst, .ce, .words, .line_data);

    // Nine delays, with taps after the fifth and the ninth, then a toggle for NRZI.
    reg [9:1] delays = 0, shifted;
    reg [`WIDTH-1:0] sent = 0, next_sent;
    reg level;
    integer i;
    always @* begin
        shifted = delays;
        level = sent[`WIDTH-1];
        for (i = 0; i < `WIDTH; i = i + 1) begin
            shifted = {shifted[8:1], words[i] ^ shifted[5] ^ shifted[9]};
            level = level ^ shifted[1];
            next_sent[i] = level;
        end
    end
    always @($global_clock)
        if (rst) {delays, sent} <= 0;
        else if (ce) {delays, sent} <= {shifted, next_sent};

    always @* assert (line_data == sent);
endmodule
