(* One conditional jump and one JUMP. *)
begin
  i := 3;
  while i > 1 do i := i - 1 end;
  print i; newline
end.

(*<<
 1
>>*) (* @limit 18 *)
