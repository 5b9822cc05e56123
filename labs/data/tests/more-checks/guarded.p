var a: array 3 of integer; i: integer; p: pointer to integer;
begin
  while (i < 3) and (a[i] = 0) do i := i + 1 end;
  if (p = nil) or (p^ = 0) then print_num(i); newline() end
end.

(*<<
3
>>*)
