% Shortlisting with two asymmetric rationales: nothing beyond what the classes share.

include "shortlisting.mzn";
