begin
  a := 1;
  if a = 1 then else print 1 end; if a <> 1 then else print 2 end;
  if a >= 1 then end; while a > 1 do end;
  newline
end.

(*<<
 2
>>*)
