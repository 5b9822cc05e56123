(* The test of a `repeat` sees what the body set. *)
begin
  n := 3;
  repeat n := n - 1; done := n = 0 until done
end.

(*<<
accept
>>*)
