! x := 42; print x
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 42
STGW _x
GLOBAL _x
LOADW
CONST 0
GLOBAL lib.print
PCALL 1
RETURN
END
GLOVAR _x 4

! (*<<
!  42
! >>*) @limit 7
