% Shortlisting with two acyclic rationales.

include "shortlisting.mzn";

constraint is_acyclic(first) /\ is_acyclic(second);
