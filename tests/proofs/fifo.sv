// The FIFO gives each word once, unchanged and in order, with its clocks' edges in any order.
module proof;
`CORE

// Of the memory, one cell is kept, which is any cell. The others give anything.
(* anyconst *) reg [10:0] watched;
(* anyseq *) wire [26:0] anything;
reg [26:0] watched_cell = 0, cells;
always @($global_clock) begin
    if (cells_cells_write_clock_clk && cells_cells_write_clock_ce)
        if (cells_cells_write_address == watched) watched_cell <= cells_cells_d;
    if (cells_cells_read_clock_clk && cells_cells_read_clock_ce)
        cells <= cells_cells_read_address == watched ? watched_cell : anything;
end
assign cells_cells = cells;

// The writer sends at most four words from a clock with has_room on.
reg [2:0] credit = 0;
wire [2:0] may_write = has_room ? 3'd4 : credit;
always @($global_clock) if (write_clk) credit <= may_write - writes;
wire is_polite = (!writes || may_write != 0) && !write_rst && !read_rst;

// The words that have gone in and not come out. Any one of that cell is followed through.
wire enters = write_clk && writes, leaves = read_clk && reads && has_word;
(* anyseq *) wire is_chosen;
reg [11:0] held = 0, ahead = 0;
reg is_following = 0;
reg [26:0] followed = 0;
always @($global_clock) begin
    held <= held + enters - leaves;
    if (is_following && leaves) {is_following, ahead} <= {ahead != 0, ahead - 12'd1};
    if (!is_following && enters && is_chosen && written[10:0] == watched)
        {is_following, ahead, followed} <= {1'b1, held - {11'd0, leaves}, from};
end

// The edges since the last write: one of the writer's clock, then five of the reader's.
reg [2:0] quiet = 0;
always @($global_clock)
    if (enters) quiet <= 0;
    else if (quiet == 0 ? write_clk : read_clk && quiet < 6) quiet <= quiet + 1;

// No word is doubled or made up, none is changed or overtaken, and none stays behind.
wire [2:0] promises = {
    !has_word || held != 0,
    !(has_word && is_following && ahead == 0) || to == followed,
    !(quiet == 6 && held != 0) || has_word
};

// The rest makes that inductive. It has how far each count is behind `written`: at the four stages
// of its crossing, then `read`, and the four stages of that.
reg [11:0] lag_1 = 0, lag_2 = 0, lag_3 = 0, lag_4 = 0, unread = 0;
reg [11:0] lag_5 = 0, lag_6 = 0, lag_7 = 0, lag_8 = 0;
always @($global_clock) begin
    lag_1 <= (write_clk ? 12'd0 : lag_1) + enters;
    lag_2 <= (read_clk ? lag_1 : lag_2) + enters;
    lag_3 <= (read_clk ? lag_2 : lag_3) + enters;
    lag_4 <= (read_clk ? lag_3 : lag_4) + enters;
    unread <= unread - (read_clk && fetching_clock_ce && read != written_seen_to) + enters;
    lag_5 <= (read_clk ? unread : lag_5) + enters;
    lag_6 <= (write_clk ? lag_5 : lag_6) + enters;
    lag_7 <= (write_clk ? lag_6 : lag_7) + enters;
    lag_8 <= (write_clk ? lag_7 : lag_8) + enters;
end

function [11:0] gray(input [11:0] count);
    gray = count ^ count >> 1;
endfunction

wire [35:0] written_stages = {written_seen_gray, written_seen_first, written_seen_second};
wire [35:0] read_stages = {read_seen_gray, read_seen_first, read_seen_second};
wire [11:0] fetched = {11'd0, is_fetched} + is_valid;
wire [10:0] its_cell = read + ahead - fetched;

wire [32:0] facts = {
    promises,
    // What crosses is in Gray code and moves by one, so a late bit gives the old count or the new.
    lag_1 <= 1, lag_5 == unread || lag_5 == unread + 1,
    written_stages[35:24] == gray(written - lag_1), read_stages[35:24] == gray(written - lag_5),
    written_stages[23:12] == gray(written - lag_2), read_stages[23:12] == gray(written - lag_6),
    written_stages[11:0] == gray(written - lag_3), read_stages[11:0] == gray(written - lag_7),
    written_seen_to == written - lag_4, read_seen_to == written - lag_8,
    read == written - unread, held == unread + fetched,
    lag_1 <= lag_2, lag_2 <= lag_3, lag_3 <= lag_4, lag_4 <= unread,
    unread <= lag_5, lag_5 <= lag_6, lag_6 <= lag_7, lag_7 <= lag_8,
    lag_8 <= fill + 1, lag_8 + may_write <= 2045,
    !is_following || ahead < held,
    !is_following || ahead < fetched || its_cell == watched,
    !is_following || ahead < fetched || watched_cell == followed,
    !is_following || !is_fetched || ahead != is_valid || cells == followed,
    quiet <= 6, (quiet < 1 || lag_1 == 0) && (quiet < 2 || lag_2 == 0),
    (quiet < 3 || lag_3 == 0) && (quiet < 4 || lag_4 == 0), quiet < 5 || is_fetched || unread == 0
};

reg must_hold = 1;
always @($global_clock) must_hold <= &facts && is_polite;
genvar fact;
for (fact = 0; fact < 33; fact = fact + 1) always @* if (must_hold) assert (facts[fact]);
endmodule
