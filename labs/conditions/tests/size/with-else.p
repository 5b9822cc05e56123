(* One conditional jump to the `else` part, and one JUMP over it. *)
begin
  a := 1;
  if a = 2 then print 1 else print 2 end;
  newline
end.

(*<<
 2
>>*) (* @limit 18 *)
