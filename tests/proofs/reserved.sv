// No picture input makes, moves or changes a reserved word, and so no TRS: before the scrambler
// they stand exactly as in a twin that is offered nothing. The twin's own are simulated.
`define SHARED .clk(1'b1), .rst, .ce, .format, \
    .payload_off, .payload_both_streams, .payload_use_bytes, .edh_off

module proof (
    input rst, ce, input [7:0] format,
    input payload_off, payload_both_streams, payload_use_bytes, edh_off
);
    wire [9:0] c, y, idle_c, idle_y;
    // An input that is left open is free.
    core any (`SHARED, .encoder_scrambler_words({y, c}));
    core idle (`SHARED, .encoder_scrambler_words({idle_y, idle_c}), .picture_valid(1'b0));

    function is_reserved(input [9:0] word);
        is_reserved = word < 10'h004 || word > 10'h3FB;
    endfunction

    always @* begin
        if (is_reserved(c) || is_reserved(idle_c)) assert (c == idle_c);
        if (is_reserved(y) || is_reserved(idle_y)) assert (y == idle_y);
    end
endmodule
