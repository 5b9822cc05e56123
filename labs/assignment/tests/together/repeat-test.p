begin
  n := 1;
  repeat if n > 0 then stop := 1 end until stop
end.

(*<<
reject
>>*)
