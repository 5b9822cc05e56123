(* The body runs before the test is first made. *)
begin
  repeat print 7 until true;
  newline
end.

(*<<
 7
>>*)
