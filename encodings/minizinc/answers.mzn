% The data of the models that read any kind of answer.

int: n;
set of int: Item = 1..n;

% The distinct observations: chosen[o] was taken from menu[o], times[o] times. status_quo[o] is the default, or 0.
int: k;
set of int: Observation = 1..k;
array[Observation] of set of Item: menu;
array[Observation] of set of Item: chosen;
array[Observation] of 0..n: status_quo;
array[Observation] of int: times;

% The variants.
bool: ties;
bool: forced;
bool: proper;
