(* The body of a `repeat` runs at least once. *)
begin
  n := 3;
  repeat last := n; n := n - 1 until n = 0;
  print last
end.

(*<<
accept
>>*)
