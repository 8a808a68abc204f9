// The descrambler gives back the scrambler's words from their eleventh bit on, whatever state each
// began in, and whichever way round the cable is.
module proof (input [`WIDTH-1:0] words);
    localparam LATENCY = 2;
    reg [LATENCY:0] has_run = 0;
    (* anyconst *) reg is_inverted;
    wire [`WIDTH-1:0] line_data, data;
    partner scrambler (.clk(1'b1), .rst(1'b0), .ce(1'b1), .words, .line_data);
    // It starts with the first word, so that it has learnt nothing from the one before.
    core descrambler (
        .clk(1'b1), .rst(1'b0), .ce(has_run[0]),
        .line_data(line_data ^ {`WIDTH{is_inverted}}), .data
    );

    reg [LATENCY*`WIDTH-1:0] on_the_way = 0;
    always @($global_clock) begin
        on_the_way <= {words, on_the_way} >> `WIDTH;
        has_run <= {has_run, 1'b1};
    end

    wire [`WIDTH-1:0] wrong = data ^ on_the_way[`WIDTH-1:0];
    always @*
        if (has_run[LATENCY]) assert (wrong == 0);
        else if (has_run[LATENCY-1]) assert (wrong >> `LOST_BITS == 0);
endmodule
