% The swaps index: a single choice costs the number of items of its menu that are ranked above it.

include "answers.mzn";
include "preference.mzn";

var int: mistakes = sum(o in Observation where card(chosen[o]) = 1, y in menu[o])(
  times[o] * (rank[y] < rank[min(chosen[o])]));

solve :: int_search(rank, dom_w_deg, indomain_min) minimize mistakes;

output ["mistakes = \(mistakes);\n"];
