begin
  c := 1;
  if c > 0 then k := 1 end;
  case -k of 1: k := 2 else k := 3 end
end.

(*<<
reject
>>*)
