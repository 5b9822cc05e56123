! if (x = 3) or (x = 4) then print x end. Two jumps go to label 1.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 3
STGW _x
LDGW _x
CONST 3
JEQ 1
LDGW _x
CONST 4
JEQ 1
JUMP 2
LABEL 1
LDGW _x
CONST 0
GLOBAL lib.print
PCALL 1
LABEL 2
RETURN
END
GLOVAR _x 4

! (*<<
!  3
! >>*) @limit 13
