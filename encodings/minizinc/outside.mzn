% An outside option: the best acceptable items are chosen. Any other item is as good as no other.

include "preorder.mzn";

excuses_one_item = false;
array[Item] of var bool: acceptable;
constraint forall(x, y in Item where x != y)(if acceptable[x] then weak[x, y] \/ weak[y, x] else not weak[x, y] endif);
constraint proper -> not forall(acceptable);

predicate picks(int: o, int: x) = acceptable[x] /\ best(x, menu[o]);

output ["acceptable = \(acceptable);\n"];
