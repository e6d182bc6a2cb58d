// An SPI master that two clients take turns to use. A transfer waits until the device is ready, and then
// exchanges eight bits, each for DIV cycles.
module spi #(parameter DIV = 4) (
    input clk, input rst,
    input [1:0] req, input [15:0] words, output reg [1:0] gnt = 0, output reg [7:0] shifter,
    input ready, input miso, output waiting, output sclk, output mosi);
  reg turn = 0;
  reg [3:0] left = 0;
  reg [$clog2(DIV)-1:0] tick = 0;
  wire pick = req[turn] ? turn : !turn;
  assign waiting = gnt != 0 && left == 0, sclk = tick >= DIV / 2, mosi = shifter[7];

  always @(posedge clk)
    if (rst) begin
      gnt <= 0; turn <= 0; left <= 0; tick <= 0;
    end else if (gnt == 0) begin
      if (req != 0) begin gnt <= 1 << pick; turn <= !pick; shifter <= words[8*pick +: 8]; end
    end else if (waiting) begin
      if (ready) left <= 8;
    end else if (tick != DIV - 1) tick <= tick + 1;
    else begin
      tick <= 0; left <= left - 1; shifter <= {shifter[6:0], miso};
      if (left == 1) gnt <= 0;
    end

`ifdef FORMAL
  always @* one_client: assert (gnt != 3);
  always @* quiet_clock: assert (gnt != 0 || !sclk);
`endif
endmodule
