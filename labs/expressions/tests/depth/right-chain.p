(* From left to right, each operand waits on the stack for all that follow. *)
begin
  a := 1; b := 2; c := 3; d := 4; e := 5;
  print a + (b + (c + (d + e))); newline
end.

(*<<
 15
>>*) (* @limit 3 *)
