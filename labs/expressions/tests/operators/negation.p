(* A negative number is a unary node around a positive one. *)
begin
  x := -5;
  print x; print -x; print -(x + 1); newline
end.

(*<<
 -5 5 4
>>*)
