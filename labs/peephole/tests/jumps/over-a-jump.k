! if x > 5 then print 1 end; if x < 9 then print 2 end, where x is 5
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 5
STGW _x
LDGW _x
CONST 5
JGT 1
JUMP 2
LABEL 1
CONST 1
CONST 0
GLOBAL lib.print
PCALL 1
LABEL 2
LDGW _x
CONST 9
JLT 3
JUMP 4
LABEL 3
CONST 2
CONST 0
GLOBAL lib.print
PCALL 1
LABEL 4
RETURN
END
GLOVAR _x 4

! (*<<
!  2
! >>*) @limit 17
