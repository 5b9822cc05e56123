(* DIV rounds down, and MOD takes the sign of the divisor, just as the language does. *)
begin
  x := 0 - 7;
  print 7 div 2; print 7 mod 2; print x div 2; print x mod 2; newline
end.

(*<<
 3 1 -4 1
>>*)
