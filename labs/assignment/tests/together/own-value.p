begin
  n := 1;
  repeat total := not (n > 0) or (total + n); n := n - 1 until n < 0
end.

(*<<
reject
>>*)
