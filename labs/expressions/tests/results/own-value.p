(* The whole of the right side is worked out before anything is stored. *)
begin
  x := 3;
  x := x - x * (x + 1);
  print x; print never; newline
end.

(*<<
 -9 0
>>*)
