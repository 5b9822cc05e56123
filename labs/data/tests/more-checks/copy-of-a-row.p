var m: array 2 of array 5 of integer; i: integer;
begin
  i := 2;
  m[0] := m[i - 1];
  m[0] := m[i]
end.

(*<<
Runtime error: array bound error on line 5
>>*)
