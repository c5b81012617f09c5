% Choice with limited attention. Two menus that become the same when ignored items are removed have the same
% consideration set. Under the complete semantics any number may be removed from each; otherwise at most one.

include "consideration.mzn";

constraint forall(s, t in Menu where s < t /\ card(menu[s] intersect menu[t]) > 1
    /\ (semantics = Complete \/ max(card(menu[s] diff menu[t]), card(menu[t] diff menu[s])) = 1))(
  considered[s] subset menu[t] /\ considered[t] subset menu[s] -> considered[s] = considered[t]);
