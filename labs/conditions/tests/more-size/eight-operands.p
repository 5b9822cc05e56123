begin
  a := 1; b := 1; c := 0; d := 1; e := 1; f := 1; g := 0; h := 1;
  if (a or b) and (c and d or e and f) and (g or h) then print 1 else print 2 end;
  newline
end.

(*<<
 1
>>*) (* @limit 45 *)
