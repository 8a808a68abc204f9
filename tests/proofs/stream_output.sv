// AXI4-Stream out: an offer stands unchanged until it is taken, there is none in reset, and from a
// frame's start on each word of the FIFO is offered once, with no wait for tready.
wire is_read = fifo_reads && fifo_has_word;
wire starts_frame = fifo_to[24] && !fifo_to[26];

reg has_started = 0, is_owed = 0;
reg [26:0] owed = 0;
always @($global_clock)
    if (m_axis_aclk && !m_axis_aresetn) {has_started, is_owed} <= 0;
    else if (m_axis_aclk && is_read && (has_started || starts_frame))
        {has_started, is_owed, owed} <= {2'b11, fifo_to};
    else if (m_axis_aclk && m_axis_tready) is_owed <= 0;

always @* begin
    assert (m_axis_tvalid == is_owed);
    if (is_owed) assert ({m_axis_fid, m_axis_tlast, m_axis_tuser, m_axis_tdata} == owed);
    assert (fifo_reads == (m_axis_tready || !is_owed));
end
