% Makes the autoloader find this library before the stock one.

index(({}), 1, clpq, clpq).
index((bb_inf), 3, clpq, clpq).
index((bb_inf), 4, clpq, clpq).
index((clp_type), 2, clpq, clpq).
index((dump), 3, clpq, clpq).
index((entailed), 1, clpq, clpq).
index((inf), 2, clpq, clpq).
index((inf), 4, clpq, clpq).
index((maximize), 1, clpq, clpq).
index((minimize), 1, clpq, clpq).
index((ordering), 1, clpq, clpq).
index((sup), 2, clpq, clpq).
index((sup), 4, clpq, clpq).
