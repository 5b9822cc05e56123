! x := 2; repeat print x; x := x - 1 until x <= 0; if x = 0 then else print 9 end
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 2
STGW _x
LABEL 1
LDGW _x
CONST 0
GLOBAL lib.print
PCALL 1
LDGW _x
DEC
STGW _x
LDGW _x
CONST 0
JGT 1
LDGW _x
CONST 0
JEQ 2
CONST 9
CONST 0
GLOBAL lib.print
PCALL 1
LABEL 2
RETURN
END
GLOVAR _x 4

! (*<<
!  2 1
! >>*) @limit 18
