// The bookkeeping of a queue with four places. With FAULTY, a push and a pop in one cycle count as a push alone.
module fifo (input clk, input push, input pop, output full, output empty);
  reg [1:0] head = 0;
  reg [1:0] tail = 0;
  reg [2:0] used = 0;

  assign full = used == 4;
  assign empty = used == 0;

  always @(posedge clk) begin
    if (push) tail <= tail + 1;
    if (pop) head <= head + 1;
`ifdef FAULTY
    if (push) used <= used + 1;
    else if (pop) used <= used - 1;
`else
    used <= used + push - pop;
`endif
  end

  wire [1:0] gap = tail - head;

  always @* begin
    assume (!(push && full));
    assume (!(pop && empty));
    bounded: assert (used <= 4);
    consistent: assert (gap == used[1:0]);
  end
endmodule
