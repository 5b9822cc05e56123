(* `not` adds nothing either. *)
begin
  a := 1; b := 0;
  if not (not a or b) and not (a = b) then print 1 else print 2 end;
  newline
end.

(*<<
 1
>>*) (* @limit 24 *)
