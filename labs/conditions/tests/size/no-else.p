(* An `if` with no `else` needs one jump: over its body, when the test fails. *)
begin
  a := 1;
  if a < 2 then print 1 end;
  newline
end.

(*<<
 1
>>*) (* @limit 13 *)
