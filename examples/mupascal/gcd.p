(* Euclid's algorithm *)
begin
  x := 1071; y := 462;
  while x <> y do
    if x > y then x := x - y else y := y - x end
  end;
  print x; newline
end.

(*<<
 21
>>*)
