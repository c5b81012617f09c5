% What a written model is given, in the order in which its text names those facts.

% Numbers are multiplied by unit, so that they are whole. A set has a number above 0 for each member.
int: unit;
array[int, Item] of int: given;

function set of Item: members(int: fact) = {x | x in Item where given[fact, x] > 0};

% Where each item stood when the menu was shown, from 1; 0 if it is not in the menu.
array[Observation, Item] of int: place;

predicate earlier(int: o, var Item: x, var Item: y) = place[o, x] > 0 /\ place[o, x] < place[o, y];
test earlier(int: o, Item: x, Item: y) = place[o, x] > 0 /\ place[o, x] < place[o, y];
