% Rational choice, where items may tie: all the best items are chosen.

include "preorder.mzn";

excuses_one_item = false;
constraint is_complete();

predicate picks(int: o, int: x) = best(x, menu[o]);
