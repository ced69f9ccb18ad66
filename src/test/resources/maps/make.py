"""Writes this folder's made-up files with GDAL (Debian's python3-gdal). Run it here."""

import json

import numpy as np
from osgeo import gdal

gdal.UseExceptions()
WEST, SOUTH = 500000, 5600000


def raster(name, kind, options="", size=(20, 18), bands=1, change=lambda image: None, shift=0):
    """Pixels of 10 m hold (7 i + 13 j + i i j) mod 251 + shift, with i from the west and j from the south."""
    i, j = np.meshgrid(np.arange(size[0]), np.arange(size[1])[::-1])
    image = gdal.GetDriverByName("MEM").Create("", *size, bands, gdal.GetDataTypeByName(kind))
    image.SetGeoTransform((WEST, 10, 0, SOUTH + 10 * size[1], 0, -10))
    image.SetProjection("EPSG:32633")
    image.GetRasterBand(bands).WriteArray((7 * i + 13 * j + i * i * j) % 251 + shift)
    change(image)
    gdal.GetDriverByName("GTiff").CreateCopy(name + ".tif", image, options=options.split())


def south_up(image):
    image.GetRasterBand(1).WriteArray(image.ReadAsArray()[::-1])
    image.SetGeoTransform((WEST, 10, 0, SOUTH, 0, 10))


def packed(image):
    band = image.GetRasterBand(1)
    band.SetScale(0.5), band.SetOffset(10), band.SetUnitType("cm")


def gap(mark, size):
    def change(image):
        image.GetRasterBand(1).SetNoDataValue(mark)
        image.GetRasterBand(1).WriteArray(np.full((size, size), mark))

    return change


def masked(image):
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    image.CreateMaskBand(gdal.GMF_PER_DATASET)


TILES = " TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
raster("byte", "Byte")
raster("lzw", "Byte", "COMPRESS=LZW BLOCKYSIZE=90", size=(100, 90))
raster("packbits", "UInt16", "COMPRESS=PACKBITS BLOCKYSIZE=5", shift=40000)
raster("big-endian", "Int16", "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG" + TILES, shift=-90)
raster("uint32", "UInt32", "COMPRESS=DEFLATE PREDICTOR=2 BLOCKYSIZE=7", shift=3e9)
raster("float32", "Float32", "COMPRESS=DEFLATE PREDICTOR=3" + TILES, shift=0.25)
raster("float64", "Float64", "COMPRESS=DEFLATE PREDICTOR=2", shift=0.1)
raster("bands", "Float64", "COMPRESS=LZW PREDICTOR=3", bands=2, shift=0.1)
raster("planes", "Int32", "COMPRESS=DEFLATE INTERLEAVE=BAND" + TILES, bands=2)
raster("point", "Byte", change=lambda image: image.SetMetadataItem("AREA_OR_POINT", "Point"))
raster("south-up", "Byte", change=south_up)
raster("scaled", "Byte", change=packed)
raster("gap", "Float32", "COMPRESS=DEFLATE", change=gap(-3.4e38, 2))
raster("sparse", "Int16", "COMPRESS=DEFLATE SPARSE_OK=YES" + TILES, change=gap(-1, 16))
raster("rotated", "Byte", change=lambda image: image.SetGeoTransform((WEST, 10, 1, SOUTH + 180, 1, -10)))
raster("bigtiff", "Byte", "BIGTIFF=YES")
raster("swapped", "Float32", "COMPRESS=DEFLATE PREDICTOR=3 ENDIANNESS=BIG")
raster("zstd", "Byte", "COMPRESS=ZSTD")
raster("masked", "Byte", change=masked)


def path(*xy):
    return [[WEST + x, SOUTH + y, 7] for x, y in zip(xy[::2], xy[1::2])]


def square(low, high):
    return path(low, low, high, low, high, high, low, high, low, low)


def layer(name, features, *shapefiles):
    features = [
        {"type": "Feature", "properties": {"name": n, "code": k + 1.0}, "geometry": {"type": t, "coordinates": c}}
        for k, (n, t, c) in enumerate(features)
    ]
    with open(name + ".geojson", "w", encoding="utf-8") as file:
        json.dump({"type": "FeatureCollection", "features": features}, file, ensure_ascii=False)
    for suffix, dimensions in shapefiles:
        gdal.VectorTranslate(name + suffix + ".shp", name + ".geojson", options="-a_srs NULL -dim " + dimensions)


ring_and_island = [[square(0, 70), square(10, 60)], [square(30, 40)]]
layer("zones", [("Löß", "MultiPolygon", ring_and_island), ("clay", "Polygon", [square(80, 100)])], ("", "XY"), ("-z", "XYZ"))
branches = [path(0, 5, 30, 45, 90, 45), path(50, 90, 50, 45)]
layer("rivers", [("east", "MultiLineString", branches), ("west", "LineString", path(1, 2, 3, 4))], ("-m", "XYM"))
