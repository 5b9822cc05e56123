(* In `or`, a true left operand means the whole is true. *)
begin
  t := 1; f := 0;
  if f or f then print 1 end; if f or t then print 2 end;
  if t or f then print 3 end; if t or t then print 4 end;
  newline
end.

(*<<
 2 3 4
>>*)
