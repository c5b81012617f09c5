% Top-two choice: the items that at most one other beats.

include "preorder.mzn";

excuses_one_item = false;
constraint is_complete();

predicate picks(int: o, int: x) = sum(y in menu[o] diff {x})(beats(y, x)) <= 1;
