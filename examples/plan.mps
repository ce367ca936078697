* A workshop makes chairs and tables from 10 units of wood, in 8.5 hours.
NAME plan
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L hours
COLUMNS
    chairs  profit 3  wood 1
    chairs  hours  2
    tables  profit 5  wood 3
    tables  hours  1
RHS
    limits  wood  10  hours 8.5
ENDATA
