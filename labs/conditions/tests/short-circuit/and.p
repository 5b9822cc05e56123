(* If the left operand is false, the right one must not run. *)
begin
  d := 0;
  if (d <> 0) and (10 div d > 1) then print 1 else print 2 end;
  newline
end.

(*<<
 2
>>*)
