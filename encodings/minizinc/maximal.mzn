% Undominated choice: the items that no other beats.

include "preorder.mzn";

excuses_one_item = false;
constraint proper -> not is_complete();

predicate picks(int: o, int: x) = maximal(x, menu[o]);
