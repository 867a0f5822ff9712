local last, crossed, count = 50000, {}, 0
for _ = 1, 200 do
  for i = 1, last do crossed[i] = 0 end
  for i = 2, last do
    if crossed[i] == 0 then
      count = count + 1
      local j = i + i
      while j <= last do crossed[j] = 1; j = j + i end
    end
  end
end
io.write(count)
