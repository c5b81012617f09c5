% Status quo bias: the default stays, unless there are undominated items that beat it.

include "preorder.mzn";

excuses_one_item = false;
constraint proper -> not is_complete();

predicate picks(int: o, int: x) =
  maximal(x, menu[o]) /\ if status_quo[o] in {0, x} then true else beats(x, status_quo[o]) endif;
