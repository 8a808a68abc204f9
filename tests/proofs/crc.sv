// A step of a CRC is as many shifts of its one-bit register, from any state. `TAPS` has the
// polynomial's terms below the highest, with x^0 at the top, where the feedback enters.
module proof (input [`DEGREE-1:0] state, input [`WIDTH-1:0] data);
    wire [`DEGREE-1:0] next_state;
    core parallel (.state, .data, .next_state);

    reg [`DEGREE-1:0] shifted;
    integer i;
    always @* begin
        shifted = state;
        for (i = 0; i < `WIDTH; i = i + 1)
            shifted = (shifted >> 1) ^ (`TAPS & {`DEGREE{shifted[0] ^ data[i]}});
    end

    always @* assert (next_state == shifted);
endmodule
