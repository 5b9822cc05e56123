(* When both operands cost the same, one more slot cannot be avoided. *)
begin
  a := 7; b := 5; c := 3; d := 2;
  print 1 + ((a + b) * (c + d) - (a - b) * (c - d)); newline
end.

(*<<
 59
>>*) (* @limit 4 *)
