% Dominant choice: the items that are as good as all the others, if there are any.

include "preorder.mzn";

excuses_one_item = false;
constraint proper -> not is_complete();

predicate picks(int: o, int: x) = best(x, menu[o]);
