(* If the left operand is true, the right one must not run. *)
begin
  d := 0;
  if (d = 0) or (10 div d > 1) then print 1 else print 2 end;
  newline
end.

(*<<
 1
>>*)
