* Names with blanks
NAME          fixed
ROWS
 N  my cost
 G  row 1
COLUMNS
    col A     my cost              2
              row 1                4   $ a note
RHS
              row 1               1.
BOUNDS
 FX B 1       col A                7
ENDATA
