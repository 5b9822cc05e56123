begin
  n := 0;
  repeat until true;
  repeat case n of 0: | 1: print 1 else end; n := n + 1 until n = 3;
  newline
end.

(*<<
 1
>>*)
