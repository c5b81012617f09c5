% Shortlisting with two transitive rationales.

include "shortlisting.mzn";

constraint is_transitive(first) /\ is_transitive(second);
