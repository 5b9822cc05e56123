begin
  n := -2;
  repeat
    case n div 2 of
      0: case n of 0: print 100 else print 101 end
    | 1: case n mod 2 of 1: print 103 end; print 102
    else print n
    end;
    n := n + 1
  until n = 5;
  newline
end.

(*<<
 -2 -1 100 101 102 103 102 4
>>*)
