(* `not` needs no instruction. It exchanges the two places that the code may go. *)
begin
  a := 1;
  if not (a = 1) then print 1 else print 2 end;
  if not not (a = 1) then print 3 else print 4 end;
  newline
end.

(*<<
 2 3
>>*)
