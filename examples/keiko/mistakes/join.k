! One arm of a conditional leaves a word too many.
PROC MAIN 4 0 0
LDLW -4
JEQZ else
CONST 1
JUMP done
LABEL else
CONST 2
CONST 3
LABEL done
STLW -4
RETURN
END
