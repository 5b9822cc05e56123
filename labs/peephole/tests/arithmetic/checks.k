! print a[2] div 5. These checks cannot fail, but your rules need guards to be sure of it.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 0 0 0
GLOBAL _a
CONST 2
CONST 4
BOUND 1
LDIW
CONST 5
ZCHECK 1
DIV
CONST 0
GLOBAL lib.print
PCALL 1
RETURN
END
GLOVAR _a 16

! (*<<
!  0
! >>*) @limit 9
