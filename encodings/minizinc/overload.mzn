% Choice overload: the best items are chosen, unless the menu is larger than a threshold.

include "preorder.mzn";

excuses_one_item = false;
var 0..n - proper: threshold;
constraint is_complete();

predicate picks(int: o, int: x) = card(menu[o]) <= threshold /\ best(x, menu[o]);

output ["threshold = \(threshold);\n"];
