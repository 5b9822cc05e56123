(* The body of a `while` may not run at all. *)
begin
  n := 3;
  while n > 0 do last := n; n := n - 1 end;
  print last
end.

(*<<
reject
>>*)
