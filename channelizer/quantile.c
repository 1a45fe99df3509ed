#include "channelizer/quantile.h"

#include "common/simd.h"

float quantile(float *values, int count, float share) {
    int wanted = min_int((int)(share * (float)count), count - 1);
    int low = 0;
    int high = count - 1;
    while (low < high) {
        float pivot = values[wanted];
        int left = low;
        int right = high;
        while (left <= right) {
            while (values[left] < pivot) {
                left++;
            }
            while (values[right] > pivot) {
                right--;
            }
            if (left <= right) {
                float held = values[left];
                values[left++] = values[right];
                values[right--] = held;
            }
        }
        low = right < wanted ? left : low;
        high = wanted < left ? right : high;
    }
    return values[wanted];
}
