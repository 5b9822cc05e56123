! if x then print 1 else end: the jump over the empty `else` goes nowhere.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 1
STGW _x
LDGW _x
JEQZ 1
CONST 1
CONST 0
GLOBAL lib.print
PCALL 1
JUMP 2
LABEL 1
LABEL 2
RETURN
END
GLOVAR _x 4

! (*<<
!  1
! >>*) @limit 9
