NAME free
OBJSENSE
 MAX
OBJNAME c
ROWS
 N c
 L a
 G b
 E e
COLUMNS
 m 'MARKER' 'INTORG'
 x c 1 a 2.5
 m 'MARKER' 'INTEND'
 y b -1 e 1D2
 z c 1
RHS
 r a 4 c -1
RANGES
 w e -2
BOUNDS
 UP b y -1
 BV b x
 MI z
 UP b z 1e30
ENDATA
