% A strict linear order, as a rank for each item. Rank 1 is the best.

include "alldifferent.mzn";

array[Item] of var Item: rank;
constraint alldifferent(rank);

output ["rank = \(rank);\n"];
