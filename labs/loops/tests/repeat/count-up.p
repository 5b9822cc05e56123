(* The loop goes round again while the test is false. *)
begin
  n := 1;
  repeat print n; n := n + 1 until n > 4;
  newline
end.

(*<<
 1 2 3 4
>>*)
