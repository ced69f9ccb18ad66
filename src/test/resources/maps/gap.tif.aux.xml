<PAMDataset>
  <PAMRasterBand band="1">
    <NoDataValue>-3.40000000000000E+38</NoDataValue>
  </PAMRasterBand>
</PAMDataset>
