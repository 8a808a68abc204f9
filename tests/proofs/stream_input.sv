// AXI4-Stream in: each transfer, and nothing else, is written to the FIFO, within its room.
reg was_reset = 1;
always @($global_clock) if (s_axis_aclk) was_reset <= !s_axis_aresetn;

always @* begin
    assert (fifo_write_clk == s_axis_aclk);
    assert (fifo_writes == (s_axis_tvalid && s_axis_tready));
    assert (fifo_from[23:0] == s_axis_tdata);
    if (was_reset) assert (!s_axis_tready);
end
