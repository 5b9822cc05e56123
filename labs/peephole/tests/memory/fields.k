! r.inner.second := 9, where r is global. Two offsets can become one.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
CONST 9
GLOBAL _r
CONST 8
OFFSET
CONST 4
OFFSET
STOREW
GLOBAL _r
CONST 12
OFFSET
LOADW
CONST 0
GLOBAL lib.print
PCALL 1
RETURN
END
GLOVAR _r 16

! (*<<
!  9
! >>*) @limit 9
